.PHONY: pictures

# The README's pictures. The steps are those of the cascade itself, from the gap to the last prevlen.
pictures: build/ziplab
	build/ziplab record cascade --lang en --steps 7-12 --speed 2 --size 1280x720 -o docs/cascade.gif
	test $$(wc -c < docs/cascade.gif) -lt 2000000
	build/ziplab record rehash --lang en --window --step 11 --size 1600x900 -o docs/window.png
