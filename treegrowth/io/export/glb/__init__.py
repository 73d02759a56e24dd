"""Binary glTF 2.0: `writer.py` places the trees, in a `document.py`, with `animations.py`."""
