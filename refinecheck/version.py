"""The release number, apart from the package root so that nothing imports upward."""

__version__ = "0.1.0"
