-- Runs each example in an empty folder, and looks for a figure that it must print and for its files.
local support = require("support")

local EXPECTED = {
  cantor_capacity = { "0.22094910220" },
  cantor_dimension = { "0.622057", "cantor_dimension.png" },
  cantor_levels = { "4294967296  0.2291980437", "cantor_levels.png" },
  corner_exponent = { "1.0000  0.6000  0.6000", "corner_exponent.png" },
  field_and_paths = { "share of walks", "field.png", "paths.png" },
  fit_circle_domain = { "1.127140  0.550000", "circle_domain.png", "circle_steps.png" },
  g_and_h = { "0.720841490", "g_and_h.csv", "g_and_h.png", "g_and_h_domain.png" },
  moving_base = { "0.589316869", "moving_base.png" },
  polygon = { "0.785552626", "polygon.png", "polygon_domain.png" },
  snowflake_capacity = { "0.90505401", "snowflake_capacity.png" },
  spiral = { "0.966798634", "spiral.csv", "spiral.png" },
}

describe("the example", function()
  for path in support.shell('ls "$PWD"/examples/*.lua'):gmatch("[^\n]+") do
    local name = path:match("([^/]*)%.lua$")
    it(name .. " runs without a warning", function()
      local expected = assert(EXPECTED[name], "Add this example to EXPECTED.")
      local folder = support.quote(support.shell("mktemp -d"):match("[^\n]+"))
      local command = ("cd %s && %s %s"):format(folder, support.gfun, support.quote(path))
      local out, err, status = support.shell(command)
      local files = support.shell(("LC_ALL=C ls %s; rm -r %s"):format(folder, folder))
      assert.same({ "", 0 }, { err, status })
      assert.matches(expected[1], out, 1, true)
      assert.equal(table.concat(expected, "\n", 2), (files:gsub("\n$", "")))
    end)
  end
end)
