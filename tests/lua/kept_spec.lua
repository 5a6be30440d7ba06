local files = require("files")

describe("the solvers that a domain keeps", function()
  local path = files.folder(before_each, after_each)

  local function fresh()
    return domain.new({ outside = family.cantor(8) | shape.disk({ 0, 2 }, 0.5) })
  end

  it("change no digit", function()
    local D = fresh()
    local asked = {
      { "h", { tol = 1e-4 } },
      { "g", { tol = 1e-8 } },
      { "h", { method = "walk", walks = 500 } },
      { "h", { method = "walk", walks = 500, seed = 2 } },
      { "h", { method = "walk", walks = 600 } },
      { "h", { tol = 1e-8, threads = 2 } },
    }
    for round = 1, 2 do
      for k, ask in ipairs(asked) do
        local question, options, r = ask[1], ask[2], 1.3 + 0.1 * k + 0.03 * round
        local value, info = solve[question](fresh(), r, options)
        local again, again_info = solve[question](D, r, options)
        assert.same({ value, info.error }, { again, again_info.error })
      end
    end
    local options = { h = true, tol = 1e-8 }
    local s, again = solve.sweep(fresh(), { 1.5, 2 }, options), solve.sweep(D, { 1.5, 2 }, options)
    assert.same({ s.g, s.h, s.error }, { again.g, again.h, again.error })
  end)

  -- The domains would keep about 150 MB in all. The limit lets them keep an eighth of 400 MB.
  for fate, megabytes in pairs(files.can_limit_memory() and { dropped = 30, held = 90 } or {}) do
    it("stay small in a loop over domains that are " .. fate, function()
      local script = [[
        local E, held = family.ring(8), {}
        for k = 1, 1000 do
          local D = domain.new({ outside = E, base = k / 1000 })
          held[k] = %s
          solve.h(D, 5, { threads = 1 })
        end
        print(io.open("/proc/self/status"):read("a"):match("VmHWM:%%s*(%%d+)") / 1000)]]
      script = script:format(fate == "held" and "D" or "nil")
      local out, err = files.run(path(), script, "ulimit -v 400000; OPENBLAS_NUM_THREADS=1 GFUN")
      assert.equal("", err)
      assert.is_true(tonumber(out) < megabytes, out)
    end)
  end
end)
