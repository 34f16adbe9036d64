"""What writes a picture: as SVG, TikZ, matplotlib's artists, a GIF, text or a web page."""
