-- Draws docs/spiral.png, the picture in the README.
-- From the top folder: build/gfun scripts/readme_picture.lua
local u = solve.field(domain.new({ outside = family.spiral(10) }), 10.1)
plot.field(u, { file = arg[1] or "docs/spiral.png", n = 500, dpi = 110 })
