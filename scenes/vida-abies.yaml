description: Vida's hectare of 25,000 silver firs, which thins itself for 95 years
# Hammond (2011), chapter 3. docs/validation-other-models.md has the measured stand.
model: vida
years: 95
seed: 0
trees_every: 5 # stand.csv has every year; at 1, trees.csv has half a million rows
plot: {width_m: 100, depth_m: 100, wrap: false}
# Trees die only of shade and crowding, and leave no offspring.
world: {allowRandomDeath: false, allowSlowGrowthDeath: false}
species:
  vida-abies-alba: {makeSeeds: false}
planting:
  # Also  square: {count: 100}  or  random: {count: 100}  or  grid: {spacing_m: 2}
  # or  at_m: [[4, 4], [12, 8]]  or  file: placement.csv
  - {species: vida-abies-alba, hex: {count: 25000}}
# events:
#   - {year: 40, killzone: {x_m: 50, y_m: 50, shape: circle, size_m: 30}}
#   - {file: events.yml}
