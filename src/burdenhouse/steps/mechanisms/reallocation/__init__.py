"""Mechanisms that move finished PAFs between causes, or between people."""
