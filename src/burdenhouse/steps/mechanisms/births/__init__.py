"""The mechanism of low birthweight and short gestation."""
