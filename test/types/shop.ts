export interface Address {
  /** The town, as printed on the label. */
  city: string;
  zip: string;
}
export interface Customer {
  id: number;
  name: string;
  phone?: string;
  address: Address;
}
export interface Line {
  id: number;
  orderId: number;
  qty: number;
  total: number;
}
export interface Order {
  id: number;
  state: 'NEW' | 'SHIPPED';
  paid: boolean;
  customer: Customer;
  lines: Line[];
  total: number;
  coupon?: { code: string; percent: number };
  courier: Customer | null;
  headers: Record<string, string>;
}
