local files = require("files")
local frozen = require("frozen")
local near = require("support").near

---@param checkpoint string
---@return string
local function heading_of(checkpoint)
  return assert(checkpoint:match("^.-\nseed [^\n]*\n"))
end

describe("the files that gfun 0.1.0 wrote", function()
  local path = files.folder(before_each, after_each)

  for name, sweep in pairs(frozen.sweeps) do
    local stem = "tests/data/released/" .. name

    it("still resume, with today's values: " .. name, function()
      local checkpoint = files.read(stem .. ".checkpoint")
      local old, info = frozen.solve(sweep, files.write(path("old"), checkpoint))
      assert.equal(#frozen.radii, info.resumed)
      local new = frozen.solve(sweep, path("new"))
      assert.equal(heading_of(checkpoint), heading_of(files.read(path("new"))))
      for k in ipairs(frozen.radii) do
        near(new.g[k], old.g[k], new.error[k] + old.error[k], "g")
        if sweep.options.h then
          near(new.h[k], old.h[k], new.error[k] + old.error[k], "h")
        end
      end
    end)

    for _, ending in ipairs(sweep.saved and { ".json", ".csv" } or {}) do
      it("load, and are written again byte for byte: " .. name .. ending, function()
        local loaded = gfun.load(stem .. ending)
        local resumed = frozen.solve(sweep, files.write(path("old"), files.read(stem .. ".checkpoint")))
        resumed.version = loaded.version
        for _, s in ipairs({ loaded, resumed }) do
          s:save(path("again" .. ending))
          assert.equal(files.read(stem .. ending), files.read(path("again" .. ending)))
        end
      end)
    end
  end
end)
