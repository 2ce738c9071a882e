"""refinecheck tells a factory, with proof, whether its production plan can be run."""

__version__ = "0.1.0"
