-- scripts/setup.sh, on a machine that is a folder of mock commands.
local support = require("support")

describe("the set-up script", function()
  local bin

  local function mock(name, body)
    local file <close> = assert(io.open(bin .. "/" .. name, "w"))
    file:write("#!/bin/sh\n", body or "", "\n"):flush()
    support.shell(("chmod +x %s/%s"):format(bin, name))
  end

  -- Takes commands away; the mock apt-get brings all of them back.
  local function lack(names)
    support.shell(("cd %s && mv %s absent"):format(bin, names))
  end

  local function set_up(groups)
    return support.shell(("PATH=%s /bin/sh scripts/setup.sh %s </dev/null"):format(bin, groups))
  end

  before_each(function()
    bin = support.shell("mktemp -d"):match("[^\n]+")
    support.shell(("cd %s && mkdir absent && for c in cat cut env mv; do ln -s $(command -v $c); done")
      :format(bin))
    for _, name in ipairs({ "cc", "gnuplot", "lua5.4", "clang-format", "clang-tidy", "luacheck", "sleef" }) do
      mock(name)
    end
    mock("pkg-config", '[ "$2" != sleef ] || sleef')
    mock("id", "echo 0")
    mock("apt-get", 'echo "APT $*"; [ $1 = update ] || mv "$PATH"/absent/* "$PATH"')
  end)

  after_each(function()
    support.shell("rm -r " .. bin)
  end)

  it("is silent when all is there", function()
    assert.same({ "", "", 0 }, { set_up("run test lint") })
    lack("luacheck")
    assert.same({ "", "", 0 }, { set_up("run test") })
  end)

  it("says what it will install, and installs just that", function()
    lack("sleef luacheck")
    local out, err, status = set_up("run lint")
    assert.matches("^Installing with apt%-get: libsleef%-dev lua%-check\nAPT update[^\n]*\n"
      .. "APT install[^\n]*recommends libsleef%-dev lua%-check\n$", out)
    assert.same({ "", 0 }, { err, status })
  end)

  it("installs the libraries too where there is no pkg-config to ask", function()
    lack("pkg-config")
    local out, err, status = set_up("run")
    assert.matches("APT install.* pkg%-config liblua5.4%-dev libopenblas%-dev", out)
    assert.same({ "", 0 }, { err, status })
  end)

  it("does not take another Lua for 5.4", function()
    lack("lua5.4")
    mock("lua", ("exec %s -e \"_VERSION = 'Lua 5.1'\" \"$3\" \"$4\""):format(support.gfun))
    assert.matches("Installing with apt-get: lua5.4 lua-busted\n", set_up("test"), 1, true)
  end)

  it("goes through sudo for a user who may", function()
    lack("sleef")
    mock("id", "echo 1000")
    mock("sudo", '[ $1 = -n ] || { echo SUDO $1; "$@"; }')
    mock("true")
    local out, _, status = set_up("run")
    assert.matches("^Installing with sudo apt%-get: libsleef%-dev\n.*SUDO env\nAPT install", out)
    assert.equal(0, status)
  end)

  it("prints the command for a user who may not", function()
    local advice = "gfun needs more packages. Install them with:\n"
      .. "  sudo apt-get update\n  sudo apt-get install libsleef-dev\n"
    lack("sleef")
    mock("id", "echo 1000")
    assert.same({ "", advice, 1 }, { set_up("run") })
    mock("sudo", "exit 1")
    assert.same({ "", advice, 1 }, { set_up("run") })
  end)

  it("prints the command of a system without apt", function()
    lack("apt-get sleef clang-format clang-tidy luacheck")
    local advice = "gfun needs your system's versions of these Debian packages: libsleef-dev\n"
    assert.same({ "", advice, 1 }, { set_up("run") })
    mock("dnf", "echo DNF")
    advice = "gfun needs more packages. Install them with:\n"
      .. "  dnf install sleef-devel clang-tools-extra luarocks\n"
      .. "  luarocks --lua-version 5.4 install luacheck\n"
    assert.same({ "", advice, 1 }, { set_up("run lint") })
  end)

  it("fails if apt does, or if apt does not help", function()
    lack("sleef")
    for body, text in pairs({ ["exit 100"] = "apt-get install libsleef-dev", [":"] = "cannot be found" }) do
      mock("apt-get", body)
      local _, err, status = set_up("run")
      assert.matches(text, err, 1, true)
      assert.equal(1, status)
    end
  end)
end)
