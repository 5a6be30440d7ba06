-- The public table: the primitives written in C, and the modules written on them.
local core = require("gfun.core")

core.shape.read = core.io.read_shape

return {
  version = core.version,
  complex = core.complex.complex,
  polar = core.complex.polar,
  i = core.complex.complex(0, 1),
  load = core.io.load,
  shape = core.shape,
  domain = core.domain,
  map = core.map,
  solve = core.solve,
  family = require("gfun.family"),
  plot = require("gfun.plot"),
  help = core.export("help", function(topic)
    print(require("gfun.help")(topic))
  end),
}
