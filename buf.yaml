version: v2
modules:
  - path: protos
  # The imported google/api files, which .ci/lint-protos copies from their NuGet package.
  - path: artifacts/imported-protos
    lint:
      ignore:
        - artifacts/imported-protos
lint:
  use:
    - STANDARD
    - COMMENT_FIELD
    - COMMENT_RPC
    - COMMENT_SERVICE
breaking:
  use:
    - FILE
