#let doc = json(bytes(sys.inputs.document))
#let wide = doc.at("landscape", default: false)

#set document(title: doc.title, date: none)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: doc.at("language", default: "ru"))
#set page(
  paper: "a4",
  flipped: wide,
  margin: if wide { (x: 12mm, y: 16mm) } else { (left: 22mm, right: 15mm, y: 20mm) },
  header: if "mark" in doc { align(center, text(10pt, weight: "bold", fill: rgb("#b00020"), doc.mark)) },
  footer: context text(8pt, grid(
    columns: (1fr, auto),
    column-gutter: 2em,
    doc.at("footer", default: ""),
    counter(page).display("1 / 1", both: true),
  )),
)
#show heading: it => block(above: 1.3em, below: 0.7em, sticky: true, text(
  if it.level == 1 { 11pt } else { 10pt },
  weight: "bold",
  it.body,
))

#let grid-of(it) = {
  let kinds = it.columns.clusters()
  let strong-rows = it.at("strong", default: ())
  set text(if kinds.len() > 11 { 6.5pt } else if kinds.len() > 6 { 8pt } else { 9pt }, hyphenate: true)
  // A word too long for any column may break anywhere.
  show regex("\\S{26,}"): word => word.text.clusters().map(box).join()
  let captions = if it.headings.any(name => name != "") { it.headings } else { () }
  let numbers = if it.at("numbered", default: false) { range(kinds.len()).map(at => str(at + 1)) } else { () }
  let header = (captions + numbers).map(name => table.cell(fill: luma(242), align: center + horizon, name))
  // A column of text takes more of the spare width the longer its longest text is.
  let share(at) = calc.sqrt(calc.max(12, ..(it.headings, ..it.rows).map(row => row.at(at).clusters().len()))) * 1fr
  // A figure's column is as wide as its figures and its heading's longest word, not its whole heading.
  layout(room => {
    let widths = kinds.enumerate().map(((at, kind)) => if kind == "t" { share(at) } else {
      let longest = it.rows.map(row => row.at(at)).sorted(key: cell => cell.clusters().len()).at(-1, default: "")
      let words = it.headings.at(at).split(" ").map(word => calc.min(measure(strong(word)).width, 6.2em.to-absolute()))
      let least = if kind == "n" and wide and kinds.len() <= 6 { 8.5em.to-absolute() } else { 0pt }
      calc.min(calc.max(least, measure(strong(longest)).width, ..words), 16em.to-absolute()) + 8pt
    })
    let whole = table(
      columns: widths,
      stroke: 0.4pt + luma(110),
      inset: (x: 3pt, y: 3.5pt),
      align: (x, y) => if kinds.at(x) == "n" { right } else { left },
      ..if header.len() > 0 { (table.header(..header),) },
      ..it.rows.enumerate().map(((at, row)) => row.map(cell => if at in strong-rows { strong(cell) } else { cell })).flatten(),
    )
    // A short table stays on one page.
    block(whole, breakable: it.rows.len() > 12 or measure(whole, width: room.width).height > room.height / 2)
  })
}

#align(center, {
  text(13pt, weight: "bold", doc.title)
  if "subtitle" in doc { block(above: 0.8em, doc.subtitle) }
})
#v(0.5em)

#for (at, it) in doc.blocks.enumerate() {
  if it.type == "heading" {
    heading(level: it.at("level", default: 1), it.text)
  } else if it.type == "paragraph" {
    par(justify: true, text(if it.at("small", default: false) { 8.5pt } else { 1em }, it.text))
  } else if it.type == "facts" {
    let signed = doc.blocks.at(at + 1, default: it).type == "signatures"
    block(sticky: signed, grid(columns: (34%, 1fr), column-gutter: 1em, row-gutter: 0.65em, ..it.pairs.flatten()))
  } else if it.type == "table" {
    grid-of(it)
  } else if it.type == "signatures" {
    block(above: 2.5em, breakable: false, grid(
      columns: it.parties.map(_ => if it.parties.len() == 1 { 50% } else { 1fr }),
      column-gutter: 3em,
      row-gutter: 2.5em,
      ..it.parties,
      ..it.parties.map(_ => line(length: 100%, stroke: 0.4pt)),
    ))
  }
}
