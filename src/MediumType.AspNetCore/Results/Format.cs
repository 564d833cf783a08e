namespace MediumTypes.AspNetCore.Internal.Writers;

/// <summary>An offered media type and its writer.</summary>
internal sealed class Format
{
    public Format(string mediaType, ValueWriter writer)
    {
        Type = MediumType.Parse(new Negotiator(mediaType).Offers[0]);
        if (writer.IsAlwaysUtf8 && Type.Charset is not (null or "utf-8"))
        {
            throw new ArgumentException($"This format is written in UTF-8, not '{Type.Charset}'. Use Add<T> to write another charset.", nameof(mediaType));
        }

        Writer = writer;
        Offer = Type.ToString();
        ContentType = writer.StatesCharset && Type.Charset is null ? Type.WithParameter("charset", "utf-8").ToString() : Offer;
    }

    public MediumType Type { get; }

    public ValueWriter Writer { get; }

    public string Offer { get; }

    public string ContentType { get; }
}
