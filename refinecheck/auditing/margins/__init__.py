"""How much an executable plan is proved to survive."""
