-- What the specs of files share.
local support = require("support")

local files = {}

function files.read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

function files.write(path, bytes)
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(bytes))
  return path
end

-- Gives each test of a block an empty folder, and returns the function that names a file in it.
function files.folder(before_each, after_each)
  local folder
  before_each(function()
    folder = support.shell("mktemp -d"):gsub("\n", "")
  end)
  after_each(function()
    support.shell("rm -rf " .. support.quote(folder))
  end)
  return function(name)
    return folder .. "/" .. (name or "")
  end
end

-- Runs a script in a folder, by a shell command in which GFUN stands for the host with that script.
function files.run(folder, script, command)
  files.write(folder .. "script.lua", script)
  command = (command or "GFUN"):gsub("GFUN%f[^%w_]", function()
    return support.gfun .. " script.lua"
  end)
  return support.shell(("cd %s && { %s\n}"):format(support.quote(folder), command))
end

-- Whether the host can run in a limited address space; under ASan it cannot.
function files.can_limit_memory()
  return not files.read(os.getenv("GFUN") or "build/gfun"):find("__asan_init", 1, true)
end

return files
