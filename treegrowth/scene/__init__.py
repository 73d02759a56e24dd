"""What the scenes and species of all models share, their loading, and the shipped ones.

Each model builds its own schema from `parts/` and `site/`. `registry.py` names the models, and
`loading.py` reads a scene of any of them.
"""
