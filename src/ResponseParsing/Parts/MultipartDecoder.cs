namespace ResponseParsing;

internal sealed class MultipartDecoder : BuiltInDecoder
{
    public override bool CanDecode(Type type) => type == typeof(BodyPart[]) || type.IsAssignableFrom(typeof(List<BodyPart>));

    public override bool CanDecodeItems(Type itemType) => itemType == typeof(BodyPart);

    public override bool ReadsEmptyBody(Type type) => false;

    public override ValueTask<object?> ReadAsync(ResponseBody body, Type type, CancellationToken cancellationToken)
    {
        List<RawPart> raw = MultipartBody.Split(body.Buffer!.Unpool().Bytes, body.ContentType, body.Options.ReadSettings);
        List<BodyPart> parts = raw.ConvertAll(PartMaker(body).Invoke);
        return new(type.IsArray ? parts.ToArray() : parts);
    }

    public override IAsyncEnumerable<T?> DecodeItemsAsync<T>(ResponseBody body, CancellationToken cancellationToken)
        where T : default =>
        (IAsyncEnumerable<T?>)MultipartBody
            .ReadAsync(body.Stream, body.ContentType, body.Options.ReadSettings, cancellationToken)
            .Select(PartMaker(body));

    internal override double WeightFor(Type type, bool items) => type == typeof(object) ? 0.5 : 1;

    private static Func<RawPart, BodyPart> PartMaker(ResponseBody body)
    {
        ParseOptions options = body.Options.ForOtherBody();
        HttpRequestMessage? request = body.Response.RequestMessage;
        return part => new BodyPart(part, request, options);
    }
}
