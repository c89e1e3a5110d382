import gzip
import io
import json
import subprocess
import sys
import textwrap
import zipfile
from html import escape

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flexao
from flexao import FlexaoError
from flexao.formats.detection import is_double_encoded, markup_format
from flexao.segmenter import Segmenter

PARAGRAPHS = [
    "A horta da Inês",
    "Se quiseres, amanhã levo-te à horta que o avô plantou junto ao ribeiro, onde as couves"
    " crescem sem pressa e ninguém as rega. Não é longe.",
    "Quando lá chegarmos, dir-te-ei porquê.",
]
CLEAN = "\n\n".join(PARAGRAPHS)
SEGMENTER = Segmenter()


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def docx(body, **parts):
    parts["document"] = f"<w:body>{body}</w:body>"
    return zipped({f"word/{n}.xml": f'<w:{n} xmlns:w="w">{x}</w:{n}>' for n, x in parts.items()})


def odt(body):
    content = f"<o:document-content><o:body><o:text>{body}</o:text></o:body></o:document-content>"
    return zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": content})


def epub(pages, **more):
    """The manifest and the archive list the pages backwards."""
    items = [f'<item id="p{n}" href="p%20{n}.xhtml"/>' for n in range(len(pages))][::-1]
    items.append('<item id="toc" href="toc.ncx" media-type="application/x-dtbncx+xml"/>')
    spine = "".join(f'<itemref idref="p{n}"/>' for n in range(len(pages)))
    files = {
        f"O/p {n}.xhtml": f"<html><title/><body>{p}</body></html>" for n, p in enumerate(pages)
    }
    return zipped({
        "META-INF/container.xml": '<container><rootfile full-path="O/book.opf"/></container>',
        "O/book.opf": f"<package>{''.join(items)}<spine>{spine}</spine></package>",
        "O/toc.ncx": "<ncx><navPoint><navLabel><text>Abertura</text></navLabel>"
        '<content src="p%200.xhtml#a"/></navPoint></ncx>',
        **dict(reversed(files.items())),
        **more,
    })  # fmt: skip


def pdf(pages):
    """Each page is a list of (height above the foot, font size, text)."""
    pytest.importorskip("pypdfium2")
    kids = " ".join(f"{4 + 2 * n} 0 R" for n in range(len(pages)))
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>",
        "<</Type/Font/Subtype/Type1/BaseFont/Courier/Encoding/WinAnsiEncoding>>",
    ]
    for lines in pages:
        drawn = "".join(
            f"BT/F {size} Tf 72 {y} Td<{text.encode('cp1252').hex()}>Tj ET\n"
            for y, size, text in lines
        )
        objects.append(
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources<</Font<</F 3 0 R>>>>"
            f"/Contents {len(objects) + 2} 0 R>>"
        )
        objects.append(f"<</Length {len(drawn)}>>stream\n{drawn}endstream")
    body = "".join(f"{n} 0 obj\n{each}\nendobj\n" for n, each in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer<</Root 1 0 R>>\n%%EOF".encode()


def xlsx(**sheets):
    pytest.importorskip("python_calamine")
    data = io.BytesIO()
    with pytest.importorskip("xlsxwriter").Workbook(data) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                sheet.write_row(number, 1, row)
    return data.getvalue()


def ods(rows):
    pytest.importorskip("python_calamine")
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    table = "".join(f"<table:table-row>{cell.format(row)}</table:table-row>" for row in rows)
    return zipped({
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": '<office:document-content><table:table table:name="a">'
        f"{table}</table:table></office:document-content>",
    })  # fmt: skip


def parquet(rows):
    pyarrow, data = pytest.importorskip("pyarrow"), io.BytesIO()
    pytest.importorskip("pyarrow.parquet").write_table(pyarrow.Table.from_pylist(rows), data)
    return data.getvalue()


def each(template):
    return "".join(template.format(paragraph) for paragraph in PARAGRAPHS)


def cues(mark):
    lines = textwrap.wrap(" ".join(PARAGRAPHS[1:]), 30)
    lines = [PARAGRAPHS[0], f"- {lines[0]}", *lines[1:]]
    cue = "{0}\r\n00:00:0{0}{1}000 --> 00:00:0{0}{1}900\r\n<i>{2}</i>\r\n\r\n"
    return "".join(cue.format(n, mark, line) for n, line in enumerate(lines, 1))


def split_runs():
    runs = ("".join(run(p[n : n + 5]) for n in range(0, len(p), 5)) for p in PARAGRAPHS)
    return docx("".join(f"<w:p>{paragraph}</w:p>" for paragraph in runs))


def typeset():
    first = [
        (700, 16, PARAGRAPHS[0]),
        (670, 10, "Se quiseres, amanhã levo-te à horta que o avô plan-"),
        (658, 10, "tou junto ao ribeiro, onde as couves cres-"),
    ]
    second = [(700, 10, "cem sem pressa e ninguém as rega. Não é longe."), (676, 10, PARAGRAPHS[2])]
    pages = enumerate([first, second], 7)
    return pdf([[(770, 9, f"Hortas, {n}"), *lines, (60, 9, f"- {n} -")] for n, lines in pages])


DOCUMENTS = {
    "docx": split_runs,
    "odt": lambda: odt(each("<text:p>{}</text:p>")),
    "epub": lambda: epub([f"<p>{paragraph}</p>" for paragraph in PARAGRAPHS]),
    "rtf": lambda: (
        "{\\rtf1\\ansi{\\fonttbl{\\f0 Arial;}}"
        + "".join(c if c.isascii() else f"\\u{ord(c)}\\'3f" for c in each("{}\\par\n"))
        + "}"
    ),
    "html": lambda: f"<!DOCTYPE html><title>X</title>{each('<p>{}')}".encode("cp1252"),
    "tei": lambda: f"<TEI><teiHeader>X</teiHeader><text>{each('<p>{}</p>')}</text></TEI>",
    "xml": lambda: f'<?xml version="1.0"?><a>{each("<b>{}</b>")}</a>'.encode("utf-16"),
    "md": lambda: "# " + CLEAN.replace("ribeiro", "[ribeiro](https://exemplo.pt)"),
    "srt": lambda: cues(",").encode("cp1252"),
    "vtt": lambda: "WEBVTT\n\nNOTE nada\n\n" + cues("."),
    "android": lambda: each("05/03/2024 14:02 - Rui: {}\n"),
    "ios": lambda: zipped({"_chat.txt": each("[3/5/24, 2:02:11\u202fPM] Rui: {}\r\n")}),
    "pdf": typeset,
    "gz": lambda: gzip.compress(split_runs()),
}
TABLES = {
    "json": lambda: json.dumps([{"texto": p} for p in PARAGRAPHS], indent=2),
    "xlsx": lambda: xlsx(a=[["texto"], *([p] for p in PARAGRAPHS)]),
    "ods": lambda: ods(["texto", *PARAGRAPHS]),
    "parquet": lambda: parquet([{"texto": p} for p in PARAGRAPHS]),
}


@pytest.fixture
def read(tmp_path):
    def texts(content, name="file", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return list(flexao.read(tmp_path / name, **options))

    return texts


def sentences(texts, *keys):
    found = [s for text in texts for s in text.placed(SEGMENTER.sentences([text]))]
    return [(s.text, *map(s.comment, keys)) if keys else s.text for s in found]


@pytest.fixture(scope="module")
def tagger():
    return flexao.load()


@pytest.mark.parametrize("name", [*DOCUMENTS, *TABLES])
def test_every_format_gives_the_clean_texts_words_and_tags_without_a_name(name, read, tagger):
    def tagged(documents):
        return [(s.forms, s.readings) for document in documents for s in document.sentences]

    texts = read((DOCUMENTS | TABLES)[name](), column="texto" if name in TABLES else None)
    assert tagged(tagger.pipe(texts)) == tagged([tagger(CLEAN)])


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", [*DOCUMENTS, *TABLES])
def test_a_damaged_file_is_read_or_refused_but_never_crashes(name, read):
    data = (DOCUMENTS | TABLES)[name]()
    data = data.encode() if isinstance(data, str) else data
    for at in range(5, len(data), len(data) // 12):
        for damaged in (data[:at], data[:at] + b"<{" + data[at + 2 :]):
            try:
                texts = read(damaged, column="texto" if name in TABLES else None)
            except FlexaoError as error:
                assert "file" in str(error)
            else:
                assert all("\0" not in text for text in texts)


def test_word_changes_notes_boxes_and_tables(read):
    box = f"<w:txbxContent><w:p>{run('Na caixa')}</w:p></w:txbxContent>"
    body = (
        f'<w:p><w:pPr><w:pStyle w:val="X"/></w:pPr>{run("O rio")}</w:p>'
        f"<w:p>{run('Ela ')}<w:del>{run('nunca ')}</w:del><w:ins>{run('já ')}</w:ins>"
        f"<w:r><mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback></w:r>"
        f'{run("nadou")}<w:r><w:footnoteReference w:id="2"/><w:instrText>PAGE</w:instrText></w:r>'
        f"{run('oculto', '<w:vanish/>')}<w:r><w:tab/></w:r>{run('aqui.')}</w:p>"
        f"<w:tbl><w:tr><w:tc><w:p>{run('nome')}</w:p></w:tc><w:tc><w:p>{run('idade')}</w:p></w:tc>"
        f"</w:tr></w:tbl><w:p><w:pPr><w:rPr><w:del/></w:rPr></w:pPr>{run('Uma só ')}</w:p>"
        f"<w:p>{run('frase.')}</w:p>"
    )
    styles = '<w:style w:styleId="X"><w:name w:val="heading 1"/></w:style>'
    notes = f'<w:footnote w:id="2"><w:p>{run("Em maio.")}</w:p></w:footnote>'
    expected = ["O rio", "Ela já nadou aqui.", "Na caixa", "Em maio.", "nome", "idade"]
    found = sentences(read(docx(body, styles=styles, footnotes=notes)), "chapter")
    assert found == [(text, "O rio") for text in [*expected, "Uma só frase."]]


def test_opendocument_changes_notes_and_comments(read):
    body = (
        "<t:tracked-changes><t:p>apagado</t:p></t:tracked-changes><t:h>O rio</t:h>"
        "<t:p>Ela<t:s/>na<t:span>dou</t:span><t:note><t:note-citation>1</t:note-citation>"
        "<t:note-body><t:p>Em maio.</t:p></t:note-body></t:note><o:annotation><t:p>rever</t:p>"
        "</o:annotation> aqui.</t:p>"
    )
    assert sentences(read(odt(body))) == ["O rio", "Ela nadou aqui.", "Em maio."]


def test_rtf_notes_fields_and_code_pages(read):
    text = (
        r"{\rtf1\ansi\ansicpg1252{\header p\par}{\*\generator X;}Ela n\'e3o{\footnote Em maio.}"
        r" {\field{\*\fldinst URL}{\fldrslt nadou}}{\deleted  mal}.\par Fim \u-10179?\u-8694?}"
    )
    assert sentences(read(text)) == ["Ela não nadou.", "Em maio.", "Fim 😊"]


def test_epub_chapters_come_from_its_contents_or_headings(read):
    pages = ["<p>Um.</p>", "<p>Dois.</p>", '<h1>Fim</h1><a epub:type="pagebreak" title="9"/>Três.']
    assert sentences(read(epub(pages)), "chapter", "page") == [
        ("Um.", "Abertura", None),
        ("Dois.", "Abertura", None),
        ("Fim", "Fim", None),
        ("Três.", "Fim", "9"),
    ]


def test_html_keeps_what_a_reader_reads(read):
    page = (
        "<html><head><style>p{}</style><script>a<b</script><body><nav><ul><li>Menu</ul></nav>"
        "<p hidden>Não<p>Ela n&atilde;o <b>na</b>dou<sup><a href='#n'>1</a></sup>.<!-- x -->"
        "<ul><li>pão<li>leite</ul><![if !x]>Sim<br><br>talvez<pre><code>x = 1</code></pre>"
    )
    assert sentences(read(page)) == ["Ela não nadou.", "pão", "leite", "Sim", "talvez"]


@pytest.mark.parametrize(
    ("declared", "real"),
    [("iso-8859-15",) * 2, ("macintosh",) * 2, ("iso-8859-1", "utf-8"), ("utf-8", "cp1252")],
)
@pytest.mark.parametrize(
    "page", ['<html><meta charset="{}"><p>{}', '<?xml version="1.0" encoding="{}"?><a>{}</a>']
)
def test_declared_encodings_true_or_stale(read, page, declared, real):
    assert read(page.format(declared, "O pão é 1 €.").encode(real)) == ["O pão é 1 €."]


def test_tei_editions_and_plays(read):
    text = """<!DOCTYPE TEI SYSTEM "tei.dtd" [<!ENTITY q "que">]>
    <TEI><teiHeader><p>X</p></teiHeader>
    <text><div type="chapter" n="1"><head>O rio</head><pb n="3"/><p>Disse &q; a al
    <pb n="4" break="no"/><fw>4</fw> deia<note>De xisto.</note> <choice><sic>hera</sic>
    <corr>era</corr></choice> <del>feia</del> s&oacute;. Riu.</p></div>
    <sp><speaker>Rui.</speaker><l>Eu vou</l><l>ao mar.</l></sp></text></TEI>"""
    assert sentences(read(text), "chapter", "page", "speaker") == [
        ("O rio", "O rio", None, None),
        ("Disse que a aldeia era só.", "O rio", "3", None),
        ("Riu.", "O rio", "4", None),
        ("De xisto.", "O rio", "4", None),
        ("Eu vou ao mar.", None, "4", "Rui"),
    ]


def test_markdown_drops_front_matter_code_and_targets(read):
    text = "---\ntitle: X\n---\nEla _viu_[^1] ![x](a.png)o rio.\n\n```\nx = 1\n```\n[^1]: Em maio."
    assert sentences(read(text, "a.md")) == ["Ela viu o rio.", "Em maio."]


def test_subtitles_run_on_until_the_speaker_changes(read):
    text = (
        "WEBVTT\n\nabre\n00:01.000 --> 00:02.000 align:start\n<v Rui>{\\an8}Se vieres...\n\n"
        "00:03.000 --> 00:04.000\n<v Rui>...eu canto\n<v Ana>eu não\n\n"
        "00:05.000 --> 00:06.000\n[música]\n1984\n"
    )
    assert sentences(read(text), "time", "speaker") == [
        ("Se vieres eu canto", "00:01.000", "Rui"),
        ("eu não", "00:03.000", "Ana"),
        ("1984", "00:05.000", None),
    ]


@pytest.mark.parametrize(
    ("stamp", "unwritten"),
    [
        ("05/03/24, 14:02 - ", "<Ficheiro não revelado>"),
        ("05/03/2024 14:02 - ", "IMG-1.jpg (arquivo anexado)"),
        ("05/03/2024 2:02 da tarde - ", "Mensagem apagada"),
        ("3/5/24, 2:02\u202fPM - ", "<Media omitted>"),
        ("[05/03/2024, 14:02:11] ", "\u200eimagem ocultada"),
        ("\u200e[3/5/24, 2:02:11 PM] ", "\u200e<attached: 1.jpg>"),
    ],
)
def test_whatsapp_keeps_only_what_people_wrote(read, stamp, unwritten):
    messages = [
        "As mensagens são protegidas com a criptografia de ponta a ponta.",
        'Rui mudou o nome do grupo para "Jantar: sexta"',
        "Rui: olha: vens *mesmo* com\no cão",
        f"Ana Sá: {unwritten}",
        "+351 900 000 000: vou <Mensagem editada>",
    ]
    found = sentences(read("".join(f"{stamp}{m}\n" for m in messages)), "speaker", "time")
    time = " ".join(stamp.strip("\u200e[]- ").split())
    assert found == [("olha: vens mesmo com o cão", "Rui", time), ("vou", "+351 900 000 000", time)]


def test_pdf_sentences_have_the_page_they_start_on(read):
    assert [page for _, page in sentences(read(typeset()), "page")] == ["1", "1", "2", "2"]


def test_a_pdf_footnote_cuts_no_sentence_and_chapters_are_no_running_heads(read):
    line = "Ela disse que amanhã voltaria à horta com o"
    pages = [
        [(700, 16, "Capítulo 1"), (670, 10, line), (90, 8, "1 Em maio.")],
        [(700, 10, "Rui.")],
        [(700, 16, "Capítulo 3"), (670, 10, "Voltou.")],
    ]
    expected = ["Capítulo 1", f"{line} Rui.", "Em maio.", "Capítulo 3", "Voltou."]
    assert sentences(read(pdf(pages))) == expected


def test_a_scan_says_that_it_has_no_text(read):
    with pytest.raises(FlexaoError, match=r"has no text.*OCR"):
        read(pdf([[]]))
    with pytest.warns(UserWarning, match="no text on page 2"):
        read(pdf([[(700, 10, "Sim.")], []]))


def test_sheets_with_titles_empty_cells_and_a_cover(read):
    rows = [["Inquérito"], [], ["id", "Texto\n(livre)"], [1, "Sim."], [], [2, None], [None, 2.5]]
    texts = read(xlsx(capa=[["Leia-me"]], dados=rows), column="texto (livre)")
    assert [(t, t.fields["id"]) for t in texts] == [("Sim.", "1"), ("", "2"), ("2.5", "")]
    with pytest.raises(FlexaoError, match=r"--column \('id'"):
        read(xlsx(dados=rows))


@pytest.mark.parametrize(
    ("value", "column", "fields"),
    [
        ([{"a": {"b": "Sim.", "c": 1}, "d": 2}], "a.b", {"d": 2, "a.c": 1}),
        ({"data": [{"b": "Sim."}], "d": 2}, "data.b", {"d": 2}),
        ({"a.b": "Sim."}, "a.b", {}),
        (["Sim."], None, {}),
    ],
)
@pytest.mark.parametrize("indent", [None, 1])
def test_nested_json(read, value, column, fields, indent):
    [text] = read(json.dumps(value, indent=indent), "a.json", column=column)
    assert (text, text.record, text.fields) == ("Sim.", 1, fields)


LAUGHS = '<!DOCTYPE TEI [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]><TEI>&b;</TEI>'
WIDE = f'<!DOCTYPE TEI [<!ENTITY a "{"ha " * 300}">]><TEI>{"&a;" * 5000}</TEI>'
LOCK = '<encryption><CipherReference URI="O/p%200.xhtml"/></encryption>'


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (LAUGHS, "holds others"),
        (WIDE, "expand too far"),
        ("<TEI>" + "<p>" * 300, "nested deeper"),
        ("\n<TEI>\n<p>a & b</p></TEI>", "file:3: not valid XML"),
        ("{\\rtf1" + "{" * 300, "nested too deep"),
        ('[{"a": ' + "[" * 975 + "]" * 975 + "}]", "nested too deep"),
        ('{"a": ' + "[" * 500 + "]" * 500 + "}", "nested too deep"),
        (epub(["x"], **{"META-INF/encryption.xml": LOCK}), "DRM"),
        (zipped({"a.txt": "Olá"}), "ZIP archive"),
    ],
    ids=range(9),
)
def test_refusals(read, content, message):
    with pytest.raises(FlexaoError, match=message):
        read(content)


def test_an_external_entity_is_not_read(read, tmp_path):
    (tmp_path / "other").write_text("segredo")
    with pytest.raises(FlexaoError, match="external entity"):
        read(f'<!DOCTYPE TEI [<!ENTITY a SYSTEM "{tmp_path}/other">]><TEI>&a;</TEI>')


def test_what_unpacks_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr("flexao.formats.documents.containers.MAX_DOCUMENT_BYTES", 10_000)
    monkeypatch.setattr("flexao.formats.decoding.MAX_DOCUMENT_BYTES", 10_000)
    for content in (docx(" " * 20_000), gzip.compress(b"<html>" + b" " * 20_000)):
        with pytest.raises(FlexaoError, match="10,000 bytes"):
            read(content)


def test_a_sheet_with_one_far_cell_is_refused(read):
    with pytest.raises(FlexaoError, match="spans more than"):
        read(xlsx(a={0: ["texto"], 1_000_000: [None] * 9000 + ["x"]}), column="texto")


def test_a_missing_extra_is_named(read, monkeypatch):
    monkeypatch.setattr("flexao.errors.find_spec", lambda name: None)
    with pytest.raises(FlexaoError, match="PDF needs pypdfium2: install the 'documents' extra"):
        read("%PDF-1.4")


@pytest.mark.parametrize(
    "text",
    [
        "<Risos> Ela disse que 2 < 3.",
        "<p> é a marca de parágrafo.",
        "Escreve-se <html><p>assim</p></html>.",
        "<<Vens?>> perguntou.",
        "# Notas\n\n- pão\n- leite\n",
        "Foi **muito** bom. #festa",
        "[1] Ver a nota.",
        '["Não", disse ela] e saiu.',
        "{riso} Pois.",
        "1\n\nEra uma vez --> o fim.",
        "10:30 --> 11:00 Pausa para café",
        "WEBVTT é um formato de legendas.\n",
        "05/03/24, 14:02 - Fui ao mercado: havia pão.\n06/03/24, 09:00 - Choveu muito: fiquei.\n",
        "1\n\nO mar é\n\n2\n\numa casa\n\n3\n\nsem porta\n",
        "A IRMÃ» disse AMANHÃ… d´água",
    ],
)
@pytest.mark.filterwarnings("error")
def test_prose_is_not_taken_for_markup(read, text):
    assert read(text) == [text]


@given(st.text("aã Ã\n.,:;-–<>[]#*_1/«»", max_size=80))
def test_no_punctuation_makes_prose_into_a_document(text):
    assert markup_format(f"Ela {text}", ".txt", "a.txt") is None
    assert not is_double_encoded(text)


@settings(max_examples=30, deadline=None)
@given(st.lists(st.text("aç<&>\"' .", min_size=1).filter(str.strip), min_size=1, max_size=3))
def test_escaped_text_comes_back_as_it_was(tmp_path_factory, paragraphs):
    path = tmp_path_factory.getbasetemp() / "escaped"
    body = "".join(f"<p>{escape(paragraph)}</p>" for paragraph in paragraphs)
    for content in (f"<html>{body}".encode(), f"<TEI>{body}</TEI>".encode(), odt(body)):
        path.write_bytes(content)
        assert list(flexao.read(path)) == ["\n\n".join(" ".join(p.split()) for p in paragraphs)]


@pytest.mark.parametrize("text", ["A lic¸a˜o e´ pol´ıtica.", "A li¸c˜ao ´e pol´ıtica."])
def test_detached_accents_are_joined_in_place(read, text):
    with pytest.warns(UserWarning, match="detached accents"):
        [mended] = read(text)
    assert sentences([mended]) == ["A lição é política."] and len(mended) == len(text)


def test_copied_pages_are_joined_in_place(read):
    text = "Os ra-\npazes que\n\n7\n\nRevista das Hortas\n\nvimos já che-\n\n8\n\ngaram."
    with pytest.warns(UserWarning, match="page numbers"):
        [mended] = read(text)
    assert next(SEGMENTER.sentences([mended])).forms[-3:] == ["já", "chegaram", "."]
    assert "Revista" not in mended and len(mended) == len(text)


def test_plain_text_imports_no_reader(tmp_path):
    (tmp_path / "a").write_text("Olá.", encoding="utf-8")
    script = "import sys, flexao; list(flexao.read(sys.argv[1])); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script, tmp_path / "a"], text=True)
    assert "flexao.formats.decoding" in modules and "documents" not in modules


def test_double_encoding_is_seen_through_json_escapes(read):
    with pytest.warns(UserWarning, match="encoded twice") as notes:
        read(json.dumps([{"a": "não".encode().decode("latin-1")}] * 2), column="a")
    assert len(notes) == 1


def test_parquet_from_a_compressed_file(read):
    assert read(gzip.compress(parquet([{"a": {"b": "Sim."}}])), "a.parquet.gz", column="a.b") == [
        "Sim."
    ]


def test_a_pdf_shows_elsewhere_how_it_spells_a_broken_name(read):
    lines = [(700, 10, "Saiu de Valdoeiros e voltou a Valdo-"), (688, 10, "eiros.")]
    [text] = read(pdf([lines]))
    assert next(SEGMENTER.sentences([text])).forms.count("Valdoeiros") == 2
