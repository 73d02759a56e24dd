"""Daily growth of organs by sink strength."""

from treegrowth.core.protocol import ModelSpec

SPEC = ModelSpec(scene="scene:OrganScene", model="model:OrganModel", places_leaves=True)
