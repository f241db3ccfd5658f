# The manual as a site, which tools/site builds. The pages are written for GitHub's Markdown, and must read the same here.
site_name: emapr
docs_dir: ../../doc
site_dir: ../../build/site
use_directory_urls: false
exclude_docs: |
  /library/
  /*.1

theme:
  name: material
  # The system's fonts, so that a page loads nothing from elsewhere.
  font: false
  features:
    - content.code.copy
    - navigation.footer
    - navigation.sections
    - navigation.tabs
    - search.highlight

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [../../source/python]
          options:
            # It reads the sources, so the site needs no build of the module.
            allow_inspection: false
            filters: ["!^_", "^__call__$"]
            members_order: source
            merge_init_into_class: true
            show_root_heading: true
            show_root_full_path: false
            heading_level: 3
            show_source: false
            show_bases: false
            separate_signature: true
            docstring_section_style: list

hooks:
  - hooks.py

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  # A backslash at the end of a line breaks it.
  - pymdownx.escapeall:
      hardbreak: true
  - toc:
      permalink: true
      # GitHub's anchors, which keep letters such as α.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

# In a strict build, each of these warnings is an error.
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: index.md
  - First steps:
      - Installing: installing.md
      - Tutorial: tutorial.md
      - A flow of your own: own-flow.md
      - Coming from another solver: coming-from.md
  - Guides:
      - Asking for an accuracy: accuracy.md
      - Blood flow in an artery: guide-artery.md
      - A static mixer: guide-mixer.md
      - A heat sink: guide-fins.md
      - The onset of shedding: guide-wake.md
      - emapr from Python: python.md
      - Examples: examples.md
  - Reference:
      - Running a case:
          - Running: running.md
          - Troubleshooting: troubleshooting.md
          - Case files: case-files.md
          - Parameters: parameters.md
      - Meshes:
          - Meshes: meshes.md
          - Other programs' meshes: mesh-formats.md
          - STL and CAD files: cad.md
      - Physics:
          - Boundary conditions: boundaries.md
          - Materials: materials.md
          - Heat and rotation: heat.md
          - Scalars: scalars.md
          - Periodic channels: channels.md
      - Methods and analysis:
          - Time stepping: time-stepping.md
          - Choosing a method: choosing.md
          - Stability: stability.md
          - Studies: studies.md
      - Results:
          - Output: output.md
          - Plotting: plotting.md
          - Frequencies and growth rates: signals.md
          - Checkpoints: checkpoints.md
      - Programming:
          - The Python module: python-reference.md
          - The C++ library: library.md
      - Deploying:
          - Clusters: clusters.md
          - Compatibility: compatibility.md
          - Licences and citing: licences.md
  - Evidence:
      - Validation: validation.md
      - Adaptation: adaptation.md
      - Performance: performance.md
      - The paper's study: paper.md
  - Internals:
      - Method: method.md
      - Solvers: solvers.md
      - File formats: file-formats.md
      - Architecture: architecture.md
