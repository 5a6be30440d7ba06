rockspec_format = "3.0"
package = "gfun"
version = "dev-1"

-- `luarocks make` builds the checkout it is run in. For `luarocks install`, name your clone here.
source = { url = "git+file:///usr/local/src/gfun" }

description = {
  summary = "Harmonic measure in the plane: g- and h-functions, capacity and conformal maps",
  detailed = "Needs OpenBLAS, LAPACKE, SLEEF, FFTW and Jansson, which it finds through pkg-config.",
  license = "MIT",
}

dependencies = { "lua ~> 5.4" }

-- The module alone: the host's line editor is not needed.
build = {
  type = "make",
  build_target = "build/gfun.so",
  install_target = "install-module",
  variables = { CFLAGS = "$(CFLAGS)", CPPFLAGS = "-I$(LUA_INCDIR)", HOST_PC = "", LUA_CMOD = "$(LIBDIR)" },
  copy_directories = { "docs", "examples" },
}
