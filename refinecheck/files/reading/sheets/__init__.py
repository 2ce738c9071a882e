"""Understanding a user's own sheets: a profile of them is first guessed, and then applied."""
