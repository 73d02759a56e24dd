"""Pictures from an eye that stands on the plot, which may be among the trees."""
