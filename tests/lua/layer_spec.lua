local support = require("support")

-- A folder may include itself and those of a lower rank.
local ranks =
  { base = 1, numerics = 2, geometry = 3, picture = 4, layer = 4, bie = 4, map = 5,
    solve = 6, io = 7, bind = 8, host = 9 }

describe("the includes", function()
  it("point one way, and keep Lua out of the core", function()
    local count, lines = 0, support.shell("grep -r '^#include' src")
    for file, header in lines:gmatch('(src/[^:]+):#include ["<]([^">]+)') do
      local from, to = file:match("^src/(%w+)/"), header:match("^(%w+)/")
      count = count + 1
      if ranks[to] then
        assert.is_true(to == from or ranks[to] < ranks[from], file .. " includes " .. header)
      elseif header == "lua.h" or header == "lauxlib.h" then
        assert.is_true(ranks[from] >= ranks.bind, file .. " includes " .. header)
      end
    end
    assert.is_true(count > 100)
  end)
end)
