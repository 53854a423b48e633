export const PRODUCT_VERSION = '10.7.0.0';

/** The license expires at the end of next year, so that it never runs out. */
export const licenseExpiry = () => `${new Date().getFullYear() + 1}-12-31`;

export const licenseFile = () => `<?xml version="1.0" encoding="UTF-8"?>
<!-- A sandbox file: it licenses nothing. -->
<SoftwareAG_License>
  <Component Id="SalesInfo">
    <CustomerName>Sandbox</CustomerName>
  </Component>
  <Component Id="ProductInfo">
    <ProductName>EntireX sandbox</ProductName>
    <ProductVersion>10.7</ProductVersion>
    <ExpirationDate>${licenseExpiry().replaceAll('-', '/')}</ExpirationDate>
  </Component>
</SoftwareAG_License>
`;
