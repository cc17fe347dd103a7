"""`ltag shell`: a session, its commands, and the terminal or pipe that feeds them."""
