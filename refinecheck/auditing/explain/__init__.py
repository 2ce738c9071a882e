"""Why a plan fails, by how much, and what would be enough, in plain words."""
