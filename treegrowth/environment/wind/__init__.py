"""How much of the open wind is felt within a canopy. Knows nothing of trees."""
