"""Reads weather, as stations and services give it, into months. Start at `files.py`."""
