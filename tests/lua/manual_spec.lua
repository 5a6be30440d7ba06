-- Runs each example of the help, and the ```lua blocks of each page as one script, in an empty folder.
-- What follows `-->` must be printed, in order; "..." at its end stands for further digits.
local catalogue = require("gfun.help.catalogue")
local support = require("support")

local function check_output(code, out)
  local from = 1
  out = " " .. out:gsub("%s+", " ") .. " "
  for shown in code:gmatch("%-%-> *([^\n]*)") do
    local wanted = (" " .. shown .. " "):gsub("%s+", " "):gsub("%.%.%. $", "")
    local _, last = out:find(wanted, from, true)
    from = assert(last, ("`--> %s` is not in the rest of what was printed:%s"):format(shown, out:sub(from)))
  end
end

local function run(code)
  local folder = support.shell("mktemp -d"):match("[^\n]+")
  assert(io.open(folder .. "/example.lua", "w")):write(code):close()
  local out, err, status = support.shell(("cd %s && %s example.lua </dev/null"):format(folder, support.gfun))
  support.shell("rm -r " .. folder)
  assert(status == 0, err .. "\nA block that is not meant to run needs another fence than ```lua.")
  check_output(code, out)
  return err
end

-- The prose is left as empty lines, so that an error's line is that of the page.
local function code_of(path)
  local lines, inside = {}, false
  for line in io.lines(path) do
    inside = inside and not line:find("^%s*```")
    lines[#lines + 1] = inside and line or ""
    inside = inside or line:find("^%s*```lua%s*$")
  end
  return table.concat(lines, "\n")
end

describe("the example of", function()
  for _, section in ipairs(catalogue.sections) do
    for _, list in ipairs({ section.comments, section.entries }) do
      for _, topic in ipairs(list) do
        if topic.example[1] then
          it((topic.name or topic.class) .. " runs without a warning", function()
            assert.equal("", run(table.concat(topic.example, "\n")))
          end)
        end
      end
    end
  end
end)

describe("the examples in", function()
  -- The reference holds just the examples above.
  for path in support.shell("grep -l '```lua' README.md docs/*.md"):gmatch("[^\n]+") do
    if path ~= "docs/reference.md" then
      it(path .. " run", function()
        run(code_of(path))
      end)
    end
  end
end)
