-- The stress run is only as good as its arithmetic and its checks.
package.path = "scripts/?.lua;" .. package.path
local Trial = require("stress.trial")
local ball = require("stress.ball")
local complex = require("stress.complex_ball")
local support = require("support")

---@param x Ball
---@param greatest_radius number
local function holds_zero(x, greatest_radius)
  support.near(x.hi, 0, x.radius, "the midpoint")
  support.near(x.radius, 0, greatest_radius, "the radius")
end

describe("the balls of the stress run", function()
  it("keep 28 digits in algebra, and 14 in functions", function()
    math.randomseed(1)
    for _ = 1, 200 do
      local x, y = ball(0.1 + math.random()), ball(0.1 + math.random())
      holds_zero((x + y) * (x - y) - (x * x - y * y), 1e-28)
      holds_zero((x / y):sqrt() * y:sqrt() - x:sqrt(), 1e-28)
      holds_zero((x / y):log():exp() * y - x, 1e-14)
      holds_zero((x / 3):sin():atan((x / 3):cos()) - x / 3, 1e-14)
      local z = complex(x - 0.6, y - 0.6)
      holds_zero((z:sqrt() * z:sqrt() / z - 1).re, 1e-26)
    end
  end)

  it("hold the image of every point of their argument", function()
    local function f(x)
      return (1 / x):sqrt():log() * x:exp()
    end
    local image = f(ball(2, 1e-9))
    for _, step in ipairs({ -0.999e-9, 0.999e-9 }) do
      support.near((f(ball(2) + step) - image).hi, 0, image.radius)
    end
    assert.is_true(image.radius < 1e-8)
  end)
end)

describe("a trial of the stress run", function()
  it("finds a value outside its error, one that is missing, and a NaN", function()
    local trial = Trial.new(1e-10, io.stdin)
    trial:check("within", 1.25, 0.25, ball(1, 0.01))
    trial:check("within the slack", 1.5, 0.25, ball(1, 0.25))
    assert.same({ {}, 2, 1 }, { trial.faults, trial.tally.checks, trial.tally.sharp })
    trial:check("outside", 1.5, 0.25, 1)
    trial:check("missing", nil, 0.25, 1)
    trial:check("NaN", 0 / 0, 0.25, 1)
    assert.same({ 3, 2 }, { #trial.faults, trial.tally.worst })
  end)

  it("is repeated by its name and seed", function()
    local function row(jobs)
      local command = "%s scripts/stress.lua --jobs %d closed_forms.radial_slit 60 63"
      local out, err, status = support.shell(command:format(support.gfun, jobs))
      assert.equal(0, status, out .. err)
      return assert(out:match("\nall +(20 [^\n]-) +%S+\n"))
    end
    assert.equal(row(1), row(2))
  end)
end)
