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

-- A processor that lacks an instruction set falls back to a lesser one, which must not count twice.
describe("the vector kernels", function()
  local script = [[
    package.path = "tests/?.lua"
    for _, case in ipairs(require("values")) do
      if case.group == "mixed" or case.group == "curved" then
        for _, name in ipairs({ "g", "h" }) do
          for _, pair in ipairs(case[name] or {}) do
            print(solve[name](case.domain(), pair[1], { tol = 1e-11 }) - pair[2])
          end
        end
      end
    end]]
  for _, isa in ipairs({ "base", "avx2", "avx512" }) do
    local host = ("GFUN_ISA=%s %s "):format(isa, support.gfun)
    if support.shell(host .. "--version"):find("vector kernels: " .. isa .. "\n", 1, true) then
      it("give the reference values with " .. isa, function()
        local out, err, status = support.shell(host .. "-e " .. support.quote(script))
        assert.is_true(status == 0 and out ~= "", err)
        for miss in out:gmatch("%S+") do
          near(tonumber(miss), 0, 1e-11 + REFERENCE_ERROR, "the miss")
        end
      end)
    end
  end
end)
