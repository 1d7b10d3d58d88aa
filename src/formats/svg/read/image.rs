//! An `<image>` as artwork.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use kurbo::{Affine, Rect, Size};

use super::cascade::Cascade;
use super::look::Look;
use super::page::{self, Page};
use super::xml;
use crate::finding::Finding;
use crate::formats::image::image_file;
use crate::geometry::Contour;
use crate::parts::Image;

/// `None` if it has no area.
pub fn read(own: &Cascade, look: &Look, page: Page) -> Result<Option<Image>, Finding> {
    let file = xml::link(own.node).and_then(embedded).and_then(image_file);
    let pixels = file.as_ref().map(|file| Size::new(file.width as f64, file.height as f64));
    let width = own.length("width", page.size.width, look.scale)?;
    let height = own.length("height", page.size.height, look.scale)?;
    let size = match (width, height, pixels) {
        (Some(width), Some(height), _) => Size::new(width, height),
        (Some(width), None, Some(pixels)) => pixels * (width / pixels.width),
        (None, Some(height), Some(pixels)) => pixels * (height / pixels.height),
        // An image in another file may have any size, and must still be missed.
        _ => pixels.unwrap_or(page.size),
    };
    let placed = page.map * Affine::translate(own.pair(["x", "y"], page.size, look.scale)?);
    let view = pixels.unwrap_or(size);
    let fitted = page::fit(own.node, view.to_rect(), size) * Affine::scale_non_uniform(view.width, view.height);
    let mut windows = Vec::new();
    if fitted.determinant() > 1.001 * size.area() {
        let Rect { x1, y1, .. } = size.to_rect();
        let corners = [(0.0, 0.0), (x1, 0.0), (x1, y1), (0.0, y1)].map(|corner| placed * kurbo::Point::from(corner));
        windows.push(vec![Contour::polygon(corners).into()]);
    }
    let image = Image { map: placed * fitted, file, windows, style: look.layer_style() };
    Ok((size.min_side() > 0.0 && image.map.determinant().is_normal()).then_some(image))
}

/// The bytes in a `data:` link. Editors break it into lines, and some escape its signs.
fn embedded(link: &str) -> Option<Vec<u8>> {
    let (kind, data) = link.trim_start().split_once(',')?;
    let kind = kind.to_ascii_lowercase();
    let escapes = [("%2B", "+"), ("%2F", "/"), ("%3D", ""), ("%0A", ""), ("%0D", ""), ("%20", "")];
    let data = escapes.iter().fold(data.to_owned(), |data, (escape, sign)| data.replace(escape, sign));
    let digits: Vec<_> = data.bytes().filter(|byte| !byte.is_ascii_whitespace() && *byte != b'=').collect();
    (kind.starts_with("data:") && kind.ends_with("base64")).then(|| STANDARD_NO_PAD.decode(digits).ok())?
}
