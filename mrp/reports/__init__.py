"""Plans and results for people to look at: text, pictures and a web page."""
