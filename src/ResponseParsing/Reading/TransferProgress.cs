namespace ResponseParsing;

/// <summary>How much of a body has arrived, counted before any decompression.</summary>
/// <param name="Bytes">The bytes so far.</param>
/// <param name="Total">The Content-Length, or null if the response has none.</param>
public readonly record struct TransferProgress(long Bytes, long? Total);
