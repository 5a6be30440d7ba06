local support = require("support")
local near = support.near

local REFERENCE_ERROR = 1e-11

describe("the reference values", function()
  for _, case in ipairs(require("values")) do
    it(case.group .. ": " .. case.name, function()
      local D = case.domain()
      for _, name in ipairs({ "g", "h" }) do
        for _, pair in ipairs(case[name] or {}) do
          for _, tol in ipairs({ 1e-4, 1e-7, 1e-10 }) do
            local value, info = solve[name](D, pair[1], { tol = tol })
            local what = ("%s(%g) at tol %g"):format(name, pair[1], tol)
            assert.is_true(info.converged and info.error <= tol, what)
            near(value, pair[2], math.min(tol, info.error + REFERENCE_ERROR), what)
          end
        end
      end
    end)
  end
end)

describe("the vector kernels", function()
  it("agree on every instruction set", function()
    local script = "D = domain.new({ outside = family.spiral(10) | shape.slit(-2, { -2, -1 }) }) "
      .. "print(('%.17g %.17g'):format(solve.g(D, 10.1), (solve.h(D, 5.1))))"
    local function values(isa)
      local out = support.shell(("GFUN_ISA=%s %s -e %s"):format(isa, support.gfun, support.quote(script)))
      local g, h = out:match("(%S+) (%S+)")
      return tonumber(g), tonumber(h)
    end
    local g, h = values("base")
    for _, isa in ipairs({ "avx2", "avx512" }) do
      local other_g, other_h = values(isa)
      near(other_g, g, 1e-13)
      near(other_h, h, 1e-13)
    end
  end)
end)
