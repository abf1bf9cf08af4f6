.PHONY: pictures

# The README's pictures. The steps are those of the cascade itself, from the gap to the last prevlen.
pictures: build/ziplab
	build/ziplab record cascade --lang en --steps 8-13 --speed 2 --fps 24 --size 1152x648 -o docs/cascade.gif
	test $$(wc -c < docs/cascade.gif) -lt 2000000
	build/ziplab record rehash --lang en --window --step 12 --size 1600x900 -o docs/window.png
