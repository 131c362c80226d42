//! A picture as a LaTeX document.

use super::tex::PREAMBLE;

/// A larger picture is shrunk to this many centimetres, since TeX has no length above 575.
const MAX_LENGTH: f64 = 400.0;
/// The most marks and arrows of a diagram, counted together, that fit in TeX's memory.
const MAX_PARTS: usize = 3000;

pub(super) const PLAYERS: &str = r"\definecolor{tso process}{HTML}{1A5CB8}
\definecolor{tso update}{HTML}{AD4A04}
";

pub(super) fn check_size(parts: usize) -> Result<(), String> {
    if parts > MAX_PARTS {
        return Err(format!(
            "the diagram has {parts} events and arrows, and the limit for TikZ is {MAX_PARTS}"
        ));
    }
    Ok(())
}

/// The options of a `tikzpicture` whose longer side has this length. Its y grows downwards.
pub(super) fn options(length: f64) -> String {
    match MAX_LENGTH / length {
        1.0.. => "y=-1cm".to_owned(),
        scale => format!("x={scale:.4}cm, y=-{scale:.4}cm, nodes={{scale={scale:.4}}}"),
    }
}

/// One page, as large as the picture.
pub(super) fn cropped(styles: &str, options: &str, body: &str) -> String {
    let body = body.trim_end();
    format!(
        r"\documentclass{{article}}
% A paper needs the lines from here to \begin{{document}}, and the tikzpicture.
{PREAMBLE}{styles}\begin{{document}}
\setbox0=\hbox{{%
\begin{{tikzpicture}}[{options}]
{body}
\end{{tikzpicture}}}}
% One page, as large as the picture.
\ifLuaTeX \let\pdfpagewidth\pagewidth \let\pdfpageheight\pageheight \fi
\pdfpagewidth=\dimexpr\wd0+8pt\relax \pdfpageheight=\dimexpr\ht0+\dp0+8pt\relax
\hoffset=\dimexpr4pt-1in\relax \voffset=\hoffset \shipout\box0
\end{{document}}
"
    )
}
