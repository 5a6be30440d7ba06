local support = require("support")

describe("the module in stock Lua", function()
  local module = support.gfun:gsub("'$", ".so'")

  -- A sanitized module needs its runtime loaded before all else.
  local function stock(code)
    return support.shell(("LD_PRELOAD=$(ldd %s | awk '/libasan/ { print $3 }') LUA_CPATH=%s "
      .. "$(command -v lua5.4 || echo lua) -e %s"):format(module, module, support.quote(code)))
  end

  it("gives the digits of the host, and exits cleanly with its values alive", function()
    local code = [[
      local gfun = require("gfun")
      D = gfun.domain.new({ outside = gfun.shape.disk(2, 1) | gfun.shape.slit(-3, -1) })
      s = gfun.solve.sweep(D, { 1.5, 2, 2.5 }, { threads = 2 })
      print(("%a"):format(s.g[2]))]]
    local expected = support.shell(support.gfun .. " -e " .. support.quote(code))
    assert.matches("^0x1%.%x+p%-1\n$", expected)
    assert.same({ expected, "", 0 }, { stock(code) })
  end)

  it("sets no globals", function()
    assert.same({ "", "", 0 }, { stock("setmetatable(_G, { __newindex = error, __index = error }) "
      .. "for name in pairs(require('gfun') and package.preload) do "
      .. "if not name:find('^gfun%.meta') then require(name) end end") })
  end)
end)
