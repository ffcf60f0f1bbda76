"""The formulas of smoking, secondhand smoke and chewing tobacco. See docs/mechanisms/tobacco.md."""
