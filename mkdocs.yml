# `make docs` builds this. scripts/docs.py first gathers the pages.
site_name: certiopt
site_description: Exact optima with proofs for packing, colouring and scheduling
docs_dir: target/manual-source
site_dir: target/manual
strict: true
use_directory_urls: false

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections, navigation.footer, search.highlight]
  palette:
    - { media: "(prefers-color-scheme: light)", scheme: default }
    - { media: "(prefers-color-scheme: dark)", scheme: slate }

markdown_extensions:
  - tables
  - toc: { permalink: true, toc_depth: 3 }
  - pymdownx.highlight
  - pymdownx.superfences

plugins:
  - search
  # Search then also works in a browser that opens the files without a server.
  - offline

not_in_nav: /models/*.md

nav:
  - Start: README.md
  - Tutorial: docs/tutorial.md
  - Guides:
      - docs/guides/optimum.md
      - docs/guides/model.md
      - docs/guides/grade.md
      - docs/guides/bound.md
      - docs/guides/experiment.md
      - docs/guides/verify.md
      - docs/guides/review.md
      - docs/guides/schedule.md
  - Reference:
      - docs/problems.md
      - docs/machines.md
      - docs/linear.md
      - docs/glossary.md
      - docs/python.md
      - docs/python-api.md
      - docs/reference.md
      - docs/command-line.md
      - docs/formats.md
      - docs/solutions.md
      - docs/audit.md
      - docs/batch.md
      - docs/batch-folder.md
      - docs/slurm.md
      - docs/reports.md
      - docs/tables.md
      - docs/limits.md
      - models/README.md
      - instances/README.md
  - Proofs:
      - docs/trust.md
      - docs/lean.md
      - docs/veripb.md
      - docs/class-certificates.md
      - docs/proof-format.md
      - docs/proof-splits.md
      - docs/formulas.md
  - Papers:
      - docs/papers.md
      - docs/fair-service.md
      - docs/periodic-schedules.md
      - docs/periodic-experiments.md
      - docs/call-scheduling.md
  - The project:
      - docs/benchmarks.md
      - docs/architecture.md
      - CHANGELOG.md
