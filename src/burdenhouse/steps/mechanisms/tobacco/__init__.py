"""Smoking, secondhand smoke and chewing tobacco. See docs/mechanisms/tobacco.md."""
