"""The checker that every verdict rests on. `verify.py` is the place to start reading.

It uses the standard library alone and imports nothing from the rest of refinecheck. It states the
rules a second time on purpose: two independent readings must agree.
"""
