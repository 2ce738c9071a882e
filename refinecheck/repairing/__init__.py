"""Turns a plan that cannot run into the nearest one that can."""
