"""Directions, as a turtle takes them: its head, its up, and its arm, which is head x up."""

from treegrowth.core.compiling import Record, kernel

Vector = tuple[float, float, float]


@kernel
def read(stored: Record) -> Vector:
    """A record's vector."""
    return stored.x, stored.y, stored.z


@kernel
def write(stored: Record, vector: Vector) -> None:
    """Set a record's vector."""
    stored.x, stored.y, stored.z = vector


@kernel
def mixed(a: float, one: Vector, b: float, other: Vector) -> Vector:
    """`a` times one vector, and `b` times the other."""
    return a * one[0] + b * other[0], a * one[1] + b * other[1], a * one[2] + b * other[2]


@kernel
def arm(head: Vector, up: Vector) -> Vector:
    """The third direction."""
    return (
        head[1] * up[2] - head[2] * up[1],
        head[2] * up[0] - head[0] * up[2],
        head[0] * up[1] - head[1] * up[0],
    )


@kernel
def rolled(head: Vector, up: Vector, cos: float, sin: float) -> Vector:
    """The up after a turn about the head."""
    return mixed(cos, up, sin, arm(head, up))


@kernel
def leant(head: Vector, up: Vector, cos: float, sin: float) -> tuple[Vector, Vector]:
    """The head and the up after the head leans toward the up."""
    return mixed(cos, head, sin, up), mixed(cos, up, -sin, head)


@kernel
def scaled(factor: float, vector: Vector) -> Vector:
    """A multiple of a vector."""
    return factor * vector[0], factor * vector[1], factor * vector[2]
