-- The cases of the stress run. To add a family, add a file to scripts/stress/families that returns a
-- table from the name of each case to a Case. A case draws all that it needs from math.random.

---@class Case
---@field seeds integer the whole run takes the seeds from 1 to this
---@field run fun(trial: Trial, seed: integer)
---@field name string? "family.case", which is set here
---@field family string? the same

local catalogue = {}

---@param family string
---@return table<string, Case>
local function load_family(family)
  local cases = require("stress.families." .. family)
  for name, case in pairs(cases) do
    case.name, case.family = family .. "." .. name, family
  end
  return cases
end

---@param name string? of a family or of a case; nil for all
---@return Case[] # in the order of their names
function catalogue.select(name)
  local found, listing = {}, assert(io.popen("ls scripts/stress/families"))
  for family in listing:read("a"):gmatch("([%w_]+)%.lua") do
    for _, case in pairs(load_family(family)) do
      if not name or name == family or name == case.name then
        found[#found + 1] = case
      end
    end
  end
  listing:close()
  table.sort(found, function(a, b)
    return a.name < b.name
  end)
  return found
end

return catalogue
