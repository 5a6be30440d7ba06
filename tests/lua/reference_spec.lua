local near = require("support").near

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
