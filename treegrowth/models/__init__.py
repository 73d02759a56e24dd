"""A folder for each model. `treegrowth.scene.registry` says what one must hold."""
