-- An inverse problem: find the circle domain whose h takes given steps. Its boundary is an arc at
-- each radius, and a whole circle at the last.
local radii, steps = { 1, 1.5, 2, 3 }, { 0.3, 0.55, 0.8, 1 }

local angles = { 1, 1, 1, math.pi }
local function circle_domain()
  return domain.new({ outside = family.circle_domain(radii, { angles = angles }) })
end

-- A longer arc catches more, so each angle in turn follows the miss of its own step.
for round = 1, 200 do
  local h, worst = solve.sweep(circle_domain(), radii, { h = true, tol = 1e-9 }).h, 0
  for k = 1, #radii - 1 do
    local miss = steps[k] - h[k]
    angles[k] = angles[k] + 3 * miss
    worst = math.max(worst, math.abs(miss))
  end
  if worst < 1e-7 then
    print(("fitted in %d rounds"):format(round))
    break
  end
  assert(round < 200, "the angles did not settle")
end

local D = circle_domain()
print("radius  half-angle  h")
for k, r in ipairs(radii) do
  print(("%6.1f  %10.6f  %.6f"):format(r, angles[k], solve.h(D, r)))
end
plot.domain(D, { file = "circle_domain.png" })
plot.curves(solve.sweep(D, { from = 0, to = 3.5 }, { h = true, tol = 1e-5 }), { file = "circle_steps.png" })
