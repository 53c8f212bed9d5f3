//! The manual.

// Models

// Channels, routing and serving

// Operations

// Bodies

// The export
