# The manual as a site: tools/site/build.sh. pages.py adds what doc/ lacks, and orders the pages.
site_name: gyroflux
docs_dir: ../../doc
site_dir: ../../build/site
strict: true
use_directory_urls: false
hooks: [pages.py]
theme:
  name: material
  font: false
  palette: {primary: blue grey, accent: indigo}
  icon: {logo: material/orbit}
  features: [search.highlight]
extra: {generator: false}
extra_css: [katex/katex.min.css, assets/manual.css]
extra_javascript: [katex/katex.min.js, assets/typeset.js]
plugins:
  - search:
      separator: '[ .(),:-]+'
  - mkdocstrings:
      handlers:
        python:
          paths: [../python]
          options:
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_if_no_docstring: true
            separate_signature: true
            members_order: source
            filters: ["!^_", "^__call__$"]
markdown_extensions:
  - tables
  - toc:
      permalink: true
      toc_depth: 3
  - pymdownx.highlight
  - pymdownx.superfences:
      custom_fences:
        - name: math
          class: equation
          format: !!python/name:pymdownx.superfences.fence_div_format
