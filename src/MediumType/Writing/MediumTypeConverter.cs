using System.ComponentModel;
using System.Globalization;

namespace MediumTypes.Internal;

/// <summary>Lets configuration binding read a media type. The base class writes one, through ToString.</summary>
internal sealed class MediumTypeConverter : TypeConverter
{
    public override bool CanConvertFrom(ITypeDescriptorContext? context, Type sourceType) =>
        sourceType == typeof(string) || base.CanConvertFrom(context, sourceType);

    public override object? ConvertFrom(ITypeDescriptorContext? context, CultureInfo? culture, object value) =>
        value switch
        {
            "" => default(MediumType),
            string text => MediumType.Parse(text),
            _ => base.ConvertFrom(context, culture, value),
        };
}
