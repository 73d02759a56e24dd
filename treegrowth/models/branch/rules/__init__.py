"""The rules of growth: a folder for each stage of the year, and a file for each rule.

A stage's `__init__.py` says which kernels its rules give, and holds the defaults of those that a
rule may leave out. A rule is named for its file, which gives those kernels and:

- `Keys`, its section of a species. Kernels read them as `species.<stage>.<key>`.
- `SEGMENT_FIELDS` and `TREE_FIELDS`, if it must remember anything, each with its default.
  `SHOOT_FIELDS` are fields of segments that it sets as it proposes them.
- `SCRATCH`, if it needs working values for the tree in hand.

Its random numbers come from `draws_of(tree, species.<stage>, site)`, a stream of its own.
"""
