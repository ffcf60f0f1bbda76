"""The joint grid of gestation and birthweight."""
