"""What everything rests on: the models' protocol, geometry, random numbers, threads and errors."""
