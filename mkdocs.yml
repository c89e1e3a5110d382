site_name: flexao
site_description: Lemma, category and full inflection for every word of a Portuguese text
theme:
  name: readthedocs
  highlightjs: false # it would be fetched from another site
extra_css: [tables.css]
use_directory_urls: false
strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Home: index.md
  - tutorial.md
  - glossary.md
  - Guide:
      - guide/tag.md
      - guide/search.md
      - guide/python.md
      - guide/train.md
      - guide/gpu.md
      - guide/compare.md
  - Reference:
      - reference/input.md
      - reference/output.md
      - reference/api.md
      - reference/spelling.md
      - reference/lexicon.md
      - reference/rules.md
      - reference/corrections.md
      - reference/mappings.md
      - reference/sense-rules.md
      - reference/checkpoints.md
      - reference/evaluation.md
      - reference/accuracy.md
      - reference/speed.md
  - Internals:
      - internals/architecture.md
      - internals/model.md
      - internals/segmenter.md
      - internals/verbs.md
      - internals/classical.md
      - internals/vlmc.md
      - internals/featuriser.md
      - internals/senses.md
