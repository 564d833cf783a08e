using System.ComponentModel;
using System.Globalization;

namespace MediumTypes.Internal;

/// <summary>Lets configuration binding read a media type. The base class writes one, through ToString.</summary>
internal sealed class MediumTypeConverter : TypeConverter
{
    public override bool CanConvertFrom(ITypeDescriptorContext? context, Type sourceType) =>
        sourceType == typeof(string) || base.CanConvertFrom(context, sourceType);

    public override object? ConvertFrom(ITypeDescriptorContext? context, CultureInfo? culture, object value) =>
        value is string text ? (text.Length == 0 ? default : MediumType.Parse(text)) : base.ConvertFrom(context, culture, value);
}
