{
  "variables": { "sanitize%": 0 },
  "targets": [
    {
      "target_name": "lazuli",
      "sources": [
        "native/addon.c",
        "native/admit.c",
        "native/allocate.c",
        "native/atoms.c",
        "native/blocks.c",
        "native/collect.c",
        "native/decimal.c",
        "native/host.c",
        "native/image.c",
        "native/machine.c",
        "native/mark.c",
        "native/math.c",
        "native/ropes.c",
        "native/shapes.c",
        "native/signals.c",
        "native/strings.c",
        "native/switch.c",
        "native/tables.c",
        "native/verify.c"
      ],
      "defines": ["_GNU_SOURCE", "NAPI_VERSION=8"],
      "cflags": ["-Wall", "-Wextra", "-O2", "-fno-strict-aliasing", "-fvisibility=hidden", "-fno-plt", "-mpopcnt", "-mbmi", "-mbmi2"],
      "cflags_c": ["-std=gnu11"],
      # The signal handlers outlive the worker thread that first loaded the addon.
      "ldflags": ["-Wl,-z,nodelete"],
      "libraries": ["-lm", "-lrt", "-ldl"],
      "conditions": [
        [
          "sanitize==1",
          {
            "cflags": ["-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"],
            "ldflags": ["-fsanitize=address,undefined"]
          }
        ]
      ]
    }
  ]
}
