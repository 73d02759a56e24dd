"""What the two studies of tropism share: doses, reversals, and mechanisms that are turned off."""
