#version 330 core

// Material.GHOST: translucent, with premultiplied alpha.
uniform vec4 tint;
uniform vec4 eye;

in vec3 world_position;
in vec3 normal;

out vec4 pixel;

void main() {
    // More opaque where the surface turns away, like glass, so that the outline shows the shape.
    float edge = 1.0 - abs(dot(normalize(normal), normalize(eye.xyz - world_position * eye.w)));
    float alpha = min(tint.a * (0.6 + 1.5 * edge * edge), 0.9);
    pixel = vec4(tint.rgb * alpha, alpha);
}
