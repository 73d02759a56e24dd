"""What several models share: crowns to draw, neighbours, and the measures of a stand."""
