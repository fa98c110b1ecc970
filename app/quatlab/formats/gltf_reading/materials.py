"""The base colour of a glTF's materials: a factor, a texture, and the texture's transform."""

import io
from math import cos, sin
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageOps

from quatlab.draw.node_model import ColourMap
from quatlab.errors import InputError
from quatlab.formats.fields import Fields
from quatlab.formats.gltf_reading.container import GltfFile
from quatlab.formats.mesh_conversion import MAX_TEXTURE_SIZE
from quatlab.rotation import Array

NEAREST, CLAMP, MIRROR, REPEAT = 9728, 33071, 33648, 10497
SPECULAR_GLOSSINESS = "KHR_materials_pbrSpecularGlossiness"
UNSHOWN_MAPS = {"normalTexture": "normal maps", "occlusionTexture": "occlusion maps"}
IMAGE_FORMATS = ("PNG", "JPEG", "WEBP", "BMP", "GIF")
MAX_IMAGE_PIXELS = 8192**2
MAX_TOTAL_PIXELS = 16 * MAX_TEXTURE_SIZE**2  # Later textures are made smaller.
SMALL_TEXTURE_SIZE = 512
BLEND_CUTOFF = 0.1  # Of a blended material, only what is nearly clear is left out.


class BaseColour(NamedTuple):
    factor: Array  # Linear red, green and blue.
    colour_map: ColourMap | None = None
    uv_set: int = 0
    uv_matrix: Array = np.eye(3)[:2]  # It multiplies u, v, 1.


class Materials:
    """Reads a file's materials. Each image is decoded once."""

    def __init__(self, file: GltfFile, unshown: dict[str, None], notes: list[str]) -> None:
        self._file = file
        self._unshown = unshown
        self._notes = notes
        self._images: dict[int, Image.Image | None] = {}
        self._maps: dict[tuple[object, ...], ColourMap] = {}
        self._pixel_count = 0

    def base_colour(self, material: Fields) -> BaseColour:
        surface = material.table("pbrMetallicRoughness")
        keys = "baseColorFactor", "baseColorTexture"
        if not material.has("pbrMetallicRoughness") and material.table("extensions").has(SPECULAR_GLOSSINESS):
            surface = material.table("extensions").table(SPECULAR_GLOSSINESS)
            keys = "diffuseFactor", "diffuseTexture"
        *factor, alpha = surface.numbers(keys[0], 4, (1, 1, 1, 1))
        cutoff = self._alpha_cutoff(material, alpha)
        self._name_unshown(material)
        colour = BaseColour(np.clip(factor, 0, 1))
        return self._textured(colour, surface.table(keys[1]), cutoff) if surface.has(keys[1]) else colour

    def _alpha_cutoff(self, material: Fields, alpha: float) -> float:
        mode = material.choice("alphaMode", ("opaque", "mask", "blend"), "opaque")
        if mode == "mask":
            return min(material.number("alphaCutoff", default=0.5) / max(alpha, 1e-6), 2)
        if mode == "blend":
            self._unshown["transparency"] = None
            return BLEND_CUTOFF
        return 0.0

    def _name_unshown(self, material: Fields) -> None:
        self._unshown |= {name: None for key, name in UNSHOWN_MAPS.items() if material.has(key)}
        if material.table("pbrMetallicRoughness").has("metallicRoughnessTexture"):
            self._unshown["metalness and roughness maps"] = None
        if any(material.numbers("emissiveFactor", 3, (0, 0, 0))):
            self._unshown["emission"] = None

    def _textured(self, colour: BaseColour, reference: Fields, cutoff: float) -> BaseColour:
        texture = self._file.item(reference, "index", "textures")
        source = texture if texture.has("source") else texture.table("extensions").table("EXT_texture_webp")
        if not source.has("source"):
            self._unshown["textures that are not PNG, JPEG or WebP"] = None
            return colour
        index = self._file.index(source, "source", "images")
        if index not in self._images:
            self._images[index] = self._read_image(index)
        image = self._images[index]
        if image is None:
            return colour
        sampler = self._file.item(texture, "sampler", "samplers") if texture.has("sampler") else Fields({})
        wraps = sampler.whole_number("wrapS", REPEAT), sampler.whole_number("wrapT", REPEAT)
        is_nearest = sampler.whole_number("magFilter", 0) == NEAREST
        key = index, wraps, is_nearest, cutoff
        if key not in self._maps:
            repeats = wraps[0] != CLAMP, wraps[1] != CLAMP
            self._maps[key] = ColourMap(_with_mirror_images(image, wraps), repeats, is_nearest, cutoff)
        transform = reference.table("extensions").table("KHR_texture_transform")
        uv_set = transform.whole_number("texCoord", reference.whole_number("texCoord", 0))
        halves = np.array([[0.5 if wrap == MIRROR else 1] for wrap in wraps])
        return BaseColour(colour.factor, self._maps[key], uv_set, halves * _uv_matrix(transform))

    def _read_image(self, index: int) -> Image.Image | None:
        """An image as RGBA, or None, with a note, if it cannot be had."""
        record = self._file.lists["images"][index]
        try:
            data = self._file.view_bytes(record) if record.has("bufferView") else self._file.read_uri(record)
            with Image.open(io.BytesIO(data), formats=IMAGE_FORMATS) as opened:
                if opened.width * opened.height > MAX_IMAGE_PIXELS:
                    raise InputError(f"Image {index} has more than the limit of {MAX_IMAGE_PIXELS:,} pixels.")
                is_16_bit = opened.mode.startswith("I")
                image = Image.fromarray((np.asarray(opened) >> 8).astype(np.uint8)) if is_16_bit else opened
                image = image.convert("RGBA")
        except InputError as error:
            self._notes.append(f"A texture is not shown. {error}")
            return None
        except Exception:  # Pillow raises whatever its decoders ran into.
            self._notes.append(
                f"A texture is not shown: image {index} is damaged, or is not PNG, JPEG or WebP."
            )
            return None
        size = MAX_TEXTURE_SIZE if self._pixel_count < MAX_TOTAL_PIXELS else SMALL_TEXTURE_SIZE
        image.thumbnail((size, size))
        self._pixel_count += image.width * image.height
        return image


def _uv_matrix(transform: Fields) -> Array:
    """KHR_texture_transform's offset * rotation * scale. Its rotation turns u toward -v."""
    angle = transform.number("rotation", default=0)
    rotation = np.array([[cos(angle), sin(angle)], [-sin(angle), cos(angle)]])
    linear = rotation * transform.numbers("scale", 2, (1, 1))
    return np.column_stack([linear, transform.numbers("offset", 2, (0, 0))])


def _with_mirror_images(image: Image.Image, wraps: tuple[int, int]) -> Image.Image:
    """The image doubled along each axis that it mirrors on, because moderngl has no mirrored repeat."""
    for axis, reflect in enumerate((ImageOps.mirror, ImageOps.flip)):
        if wraps[axis] == MIRROR:
            image = Image.fromarray(np.concatenate([image, reflect(image)], axis=1 - axis))
    return image
