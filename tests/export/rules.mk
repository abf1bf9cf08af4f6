.PHONY: pictures

# The README's pictures.
pictures: build/ziplab
	build/ziplab record cascade --lang en --chapter 2 --size 960x540 --fps 20 -o docs/cascade.gif
	build/ziplab record rehash --lang en --window --size 1600x900 --step 20 -o docs/window.png
	test $$(wc -c < docs/cascade.gif) -lt 2000000
