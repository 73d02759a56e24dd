"""Vector instructions for kernels, written as plain arithmetic.

The compiler does not vectorise a pass over a tree by itself. Here a value may stand for sixteen,
so one function serves for one segment and for a batch of them. LLVM maps the lanes to whatever the
processor has, and each lane's arithmetic is exact to IEEE 754: results do not depend on it.
"""
