"""When a tree starves. Under every rule, a tree with no leaves dies.

A rule's `starves` is asked once the tree has paid for its roots, leaves and upkeep.
"""

LEFT_STANDING = False  # whether a starved tree goes on shading and taking room
