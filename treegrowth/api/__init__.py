"""What `import treegrowth` offers: growing, resuming, opening, checking and viewing."""
