//! What the macros expand to. Nothing here is stable.

// Models

// Channels, routing and serving

// Operations

// Bodies

// The export
